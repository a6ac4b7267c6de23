package org.ninep.listener.internal.password;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.support.scram.Scram;
import org.ninep.protocol.text.FileLimit;

class UsersFileTest {
  private static final String FORMAT_1 =
      """
      format 1
      user 'a user' SCRAM-SHA-256$4096:W22ZaJ0SNY7soEsUEjb6gQ==$WG5d8oPm3OtcPnkdi4Uo7BkeZkBFzpcXkuLmtbsT4qY=:wfPLwcE6nTWhTAmQ7tl2KeoiWGPlZqQxSrmfPwDl2dU=
      """;

  private static final FileLimit LIMIT = new FileLimit("max.file", 1000);

  @TempDir Path folder;

  @Test
  void formatOneIsWhatIsWrittenAndOnlyTheOwnerCanReadIt() throws IOException {
    Path file = folder.resolve("users");
    SecretsFile<Scram.Verifier> users = new SecretsFile<>(file, LIMIT, Scram.Verifier::parse);
    users.put("a user", ScramExchangeTest.verifier("pencil"));
    users.put("gone", ScramExchangeTest.verifier("pen"));
    users.remove("gone");
    assertThat(file).hasContent(FORMAT_1);
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(users.read()).isEqualTo(Map.of("a user", ScramExchangeTest.verifier("pencil")));
  }

  @Test
  void aNewerOrDamagedFileIsRefusedAndLeftAlone() throws IOException {
    for (Map.Entry<String, String> bad :
        Map.of(
                FORMAT_1.replace("format 1", "format 2"),
                "users:1: expected \"format 1\"",
                FORMAT_1 + "user bob secret\n",
                "users:3: not a SCRAM")
            .entrySet()) {
      Path file = Files.writeString(folder.resolve("users"), bad.getKey());
      assertThatThrownBy(
              () ->
                  new SecretsFile<>(file, LIMIT, Scram.Verifier::parse)
                      .put("carol", ScramExchangeTest.verifier("x")))
          .hasMessageContaining(bad.getValue());
      assertThat(file).hasContent(bad.getKey());
    }
  }
}
