package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.Stat;

class AccountsTest {
  private Accounts accounts;

  @BeforeEach
  void read(@TempDir Path folder) throws IOException {
    String passwd =
        """
        ann:x:1000:100::/:/bin/sh
        # a comment
        domain:x:1583201104:1583200513::/:/bin/sh
        high:x:4000000000:100::/:/bin/sh
        """;
    accounts = new Accounts(Files.writeString(folder.resolve("passwd"), passwd));
  }

  @ParameterizedTest
  @CsvSource({
    "ann, 1000",
    "domain, 1583201104",
    "high, 4000000000",
    "4321, 4321",
    "1000680000, 1000680000"
  })
  void aNameAndItsNumberLeadToEachOther(String name, long uid) {
    assertThat(uid(name)).isEqualTo(uid);
    assertThat(accounts.name((int) uid)).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({"stranger", "4294967295", "99999999999", "-1"})
  void anyOtherNameIsNobody(String name) {
    assertThat(uid(name)).isEqualTo(65_534);
  }

  private long uid(String name) {
    return Integer.toUnsignedLong(accounts.number(Stat.of(0, "f", 0644, name)).uid());
  }
}
