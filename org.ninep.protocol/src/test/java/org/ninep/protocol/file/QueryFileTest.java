package org.ninep.protocol.file;

import static java.util.concurrent.CompletableFuture.completedStage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.tree.Stats;

class QueryFileTest extends Served {
  private final CompletableFuture<List<String>> slow = new CompletableFuture<>();
  private final CompletableFuture<String> asked = new CompletableFuture<>();
  private final QueryFile words =
      new QueryFile(
          Stats.file("words", 0666),
          (user, query) ->
              switch (query) {
                case "bad" -> throw new NinepException("no such thing");
                case "slow" -> asked.complete(query) ? slow : null;
                default -> completedStage(List.of(query.split(" ", -1)));
              });

  @BeforeEach
  void start() throws IOException {
    serve(words, QueryFile.of("who", (user, query) -> user.name() + " asks " + query));
  }

  @Test
  void eachOpenReadsItsOwnAnswersOneAtATime() throws IOException {
    Fid file = root.open("words", OpenMode.ORDWR);
    Fid other = as("bob").open("who", OpenMode.ORDWR);
    assertThat(read(file, 9)).isEmpty();
    write(file, "one  two\n");
    write(other, "why\r\n");
    assertThat(List.of(read(file, 2), read(file, 9), read(file, 9), read(file, 9)))
        .containsExactly("on", "e", "two", "");
    assertThat(read(other, 99)).isEqualTo("bob asks why");
    assertThat(words.unreadBytes()).isZero();
  }

  @Test
  void aRefusedQuestionNeverGetsTheAnswersOfTheOneBefore() throws IOException {
    Fid file = root.open("words", OpenMode.ORDWR);
    write(file, "good");
    assertThatThrownBy(() -> write(file, "bad")).hasMessageContaining("no such thing");
    assertThatThrownBy(() -> read(file, 9)).hasMessageContaining("no such thing");
    file.close();
    assertThat(words.unreadBytes()).isZero();
  }

  @Test
  void aClientThatHoardsAnswersLosesItsOwn() throws IOException {
    words.setLimit(3000);
    Fid modest = root.open("words", OpenMode.ORDWR);
    Fid hoarder = root.open("words", OpenMode.ORDWR);
    write(modest, "small");
    write(hoarder, "x".repeat(1000));
    write(root.open("words", OpenMode.ORDWR), "y".repeat(450));
    assertThatThrownBy(() -> read(hoarder, 9))
        .hasMessageContaining("over the limit of 3000 bytes of unread answers");
    assertThat(read(modest, 9)).isEqualTo("small");
  }

  @Test
  void aQuestionThatTheClientGaveUpIsCancelled() throws Exception {
    Fid file = root.open("words", OpenMode.ORDWR);
    Thread writer = new Thread(() -> assertThatThrownBy(() -> write(file, "slow")));
    writer.start();
    asked.get();
    writer.interrupt();
    writer.join();
    file.close();
    assertThat(slow).isCancelled();
  }
}
