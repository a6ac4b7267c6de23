package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
  @Test
  void nothingThatMovesTheCursorOrStartsALineSurvives() {
    assertThat(Printable.escape("é\n\r\033[2J\u009b\u202e\u2028"))
        .isEqualTo("é\\n\\x0d\\x1b[2J\\x9b\\u202e\\u2028");
    assertThat(Printable.escapeKeepingLayout("a\tb\n\7")).isEqualTo("a\tb\n\\x07");
  }

  @Test
  void anExcerptEndsBetweenCharacters() {
    assertThat(Printable.excerpt("a" + "🙂".repeat(100))).endsWith("🙂...\"").hasSizeLessThan(130);
  }
}
