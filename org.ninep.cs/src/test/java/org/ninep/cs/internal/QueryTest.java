package org.ninep.cs.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.text.DialString;

class QueryTest {
  private static final String NDB =
      """
      infernosite= mail=192.0.2.25 time=192.0.2.123 auth=tcp!files!567
      ipnet=all ip=10.0.0.0 proxy=192.0.2.1 time=192.0.2.2 print=192.0.2.9
      ipnet=floor ip=10.4.0.0 ipmask=/16 time=files
      ipnet=six ip=2001:db8:: ipmask=ffff:ffff:: cache=192.0.2.6
      ipnet=far ip=198.51.100.0 ipmask=/120 divert-tcp=tls mail=192.0.2.99
      sys=here ip=10.4.4.4 ip=2001:db8::4 print=192.0.2.3
      ip=192.0.2.11 dom=Files.Example.com
        sys=files ip=192.0.2.10 note='it''s big'
      sys=twin ip=192.0.2.21
      sys=twin ip=192.0.2.21 ip=192.0.2.22 spare
      tcp=web port=80
        tcp=shell port=514 restricted
      udp=web port=443
      tcp=broken port=eighty
      """;

  private Fixture f;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    f = new Fixture(folder, NDB);
  }

  @AfterEach
  void stop() {
    f.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          net!192.0.2.7!web          | /net/tcp/clone 192.0.2.7!80
          udp!2001:db8::1!web        | /net/udp/clone 2001:db8::1!443
          tls!192.0.2.7!web          | /net/tls/clone 192.0.2.7!80
          tcp!*!web                  | /net/tcp/clone 80
          tcp!192.0.2.7!shell        | /net/tcp/clone 192.0.2.7!514!r
          unix!/run/a!b              | /net/unix/clone /run/a!b
          tcp!files!1                | /net/tcp/clone 192.0.2.10!1, /net/tcp/clone 192.0.2.11!1
          tcp!FILES.example.COM!1    | /net/tcp/clone 192.0.2.11!1, /net/tcp/clone 192.0.2.10!1
          tcp!twin!1                 | /net/tcp/clone 192.0.2.21!1, /net/tcp/clone 192.0.2.22!1
          tcp!$print!1               | /net/tcp/clone 192.0.2.3!1
          tcp!$time!1                | /net/tcp/clone 192.0.2.10!1, /net/tcp/clone 192.0.2.11!1
          tcp!$proxy!1               | /net/tcp/clone 192.0.2.1!1
          tcp!$cache!1               | /net/tcp/clone 192.0.2.6!1
          tcp!$mail!1                | /net/tcp/clone 192.0.2.25!1
          net!$auth                  | /net/tcp/clone 192.0.2.10!567, /net/tcp/clone 192.0.2.11!567
          tcp!198.51.100.8!1         | /net/tls/clone 198.51.100.8!1
          !sys=twin spare=*          | sys=twin ip=192.0.2.21 ip=192.0.2.22 spare=
          !ip=192.0.2.21 sys=twin    | sys=twin ip=192.0.2.21, sys=twin ip=192.0.2.21 ip=192.0.2.22 spare=
          !ipinfo sys=here mail time | mail=192.0.2.25 time=files
          !ipinfo sys=here @time no  | time=192.0.2.10 time=192.0.2.11
          !ipinfo ip=10.9.9.9 time   | time=192.0.2.2
          """)
  void theDatabaseAnswersAtOnce(String query, String answers) {
    assertThat(f.cs.query(query + "\r\n")).isCompletedWithValue(List.of(answers.split(", ")));
    assertThat(f.asked).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          files                | bad address "files"
          tcp!files            | no service in address "tcp!files"
          il!files!1           | network unavailable "il"
          tcp!nobody!1         | unknown host "nobody"
          tcp!10.1!1           | bad IP address "10.1"
          tcp!1:::2!1          | bad IP address "1:::2"
          tcp!files!65536      | bad port "65536"
          tcp!files!broken     | bad port "eighty" for service "broken"
          udp!files!ssh        | can't translate service "ssh"
          net!$none            | can't translate "$none"
          udp!$auth!1          | "tcp!files!567" is not on udp
          tcp!a\tb!1           | control character
          !                    | expected !attr=value
          !sys=*               | the first value cannot be *
          !sys=files ip=1      | no match for "sys=files ip=1"
          !note="open          | unclosed quote
          !ipinfo sys=here     | expected !ipinfo attr=value wanted
          !ipinfo sys=no mail  | no match
          """)
  void aRefusalNamesItsCause(String query, String cause) {
    assertThat(f.refusal(query)).contains(cause);
  }

  @Test
  void javaCallersGetDialStrings() {
    assertThat(f.cs.translate("net!$print!shell").join())
        .containsExactly(new DialString("tcp", "192.0.2.3", "514"));
  }

  @Test
  void aHostWithNoConfiguredNameIsKnownByTheStartOfItsOwn() {
    f.cs.configure(f.settings("", true, Fixture.LIMITS));
    assertThat(f.tcp("tcp!$print!1")).containsExactly("192.0.2.3!1");
    assertThat(f.cs.query("tcp!$print!1")).isCompleted();
  }

  @Test
  void aHostThatTheDatabaseLacksStillHasTheSitesServers() {
    f.cs.configure(f.settings("stranger", true, Fixture.LIMITS));
    assertThat(f.tcp("tcp!$time!1")).containsExactly("192.0.2.123!1");
  }

  @Test
  void aQueryMayNotBeLongerThanItsLimit() {
    assertThat(f.refusal("!a=" + "é".repeat(2047)))
        .isEqualTo("over the limit of 4096 bytes in a query (max.query.bytes)");
  }
}
