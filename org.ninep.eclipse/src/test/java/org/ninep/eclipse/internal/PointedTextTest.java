package org.ninep.eclipse.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.ninep.plumber.Message;

class PointedTextTest {
  @Test
  void theClickCountsCodePoints() {
    Message message = PointedText.caret("😀 é a.c", 5);
    assertThat(message.text()).isEqualTo("😀 é a.c");
    assertThat(message.attribute("click")).contains("4");
  }

  @Test
  void aHugeLineIsCutAroundTheCaretBetweenWholeCharacters() {
    String side = "😀".repeat(100_000);
    Message message = PointedText.caret(side + " a.c " + side, side.length() + 1);
    String sent = message.text();
    int click = Integer.parseInt(message.attribute("click").orElseThrow());
    assertThat(sent).hasSizeLessThan(10_000).matches("😀+ a\\.c 😀+");
    assertThat(sent.substring(sent.offsetByCodePoints(0, click))).startsWith("a.c ");
  }
}
