package org.ninep.cs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Timeout;
import org.ninep.cs.internal.host.LocalMachine;
import org.ninep.cs.internal.ndb.Database;
import org.ninep.cs.internal.ndb.DatabaseSearch;
import org.ninep.cs.internal.ndb.Ip;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.DialString;

class CsFuzzTest {
  private static final Lookups NOBODY =
      new Lookups() {
        @Override
        public String sysname() {
          return "here.x";
        }

        @Override
        public List<String> registered(String server) {
          return List.of(server.replace('/', '!'));
        }

        @Override
        public List<String> addresses(String host) {
          return List.of();
        }

        @Override
        public OptionalInt port(String protocol, String service) {
          return OptionalInt.empty();
        }
      };

  /** The first line is a query, and the rest a database and a services file. */
  @FuzzTest(maxDuration = "3m")
  @Timeout(300)
  void anyQueryOfAnyDatabaseIsAnsweredOrRefused(byte[] input) {
    List<String> lines = new String(input, UTF_8).lines().toList();
    if (lines.isEmpty()) {
      return;
    }
    List<String> rest = lines.subList(1, lines.size());
    assertThat(LocalMachine.parseServices(rest).values()).allMatch(port -> port <= 0xffff);
    Database database = new Database(Map.of("f", Attrdb.parse("f", rest, p -> {})), p -> {});
    DatabaseSearch search = new DatabaseSearch(database, database, Long.MAX_VALUE);
    String query = lines.get(0);
    try {
      if (query.startsWith("!")) {
        assertThat(EntryQuery.answer(search, query.substring(1))).isNotEmpty();
      } else {
        assertThat(new AddressQuery(search, NOBODY, 100).translate(query))
            .isNotEmpty()
            .map(Translation::address)
            .allMatch(to -> to.network().equals("unix") || isNumeric(to));
      }
    } catch (NinepException e) {
      assertThat(e.getMessage()).isNotBlank().doesNotContain("\n", "\033");
    }
  }

  private static boolean isNumeric(DialString address) {
    return address.port().isPresent()
        && (address.host().equals("*") || Ip.parse(address.host()).isPresent());
  }
}
