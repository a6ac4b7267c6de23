package org.ninep.plumber.internal.regexp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;

class RegexpFuzzTest {
  /** The input is an expression, a newline and a text. */
  @FuzzTest(maxDuration = "3m")
  void theThreeMachinesAgree(byte[] input) throws NinepException {
    int cut = 0;
    while (cut < input.length && input[cut] != '\n') {
      cut++;
    }
    String source = new String(input, 0, cut, UTF_8);
    Text text = Text.of(input).slice(Math.min(cut + 1, input.length), input.length);
    Regexp regexp;
    try {
      regexp = Regexp.compile(source, 200, new MachineCache(1 << 16));
    } catch (NinepException e) {
      assertThat(e.getMessage()).containsAnyOf("bad expression", "limit");
      return;
    }
    int point = 0;
    while (point < text.length() / 2) {
      point += Text.width(text.runeAt(point));
    }
    Match match = regexp.matchAround(text, point);
    boolean whole = match != null && match.start() == 0 && match.end() == text.length();
    assertThat(regexp.matchAll(text) != null).isEqualTo(whole);
    if (match != null) {
      assertThat(point).isBetween(match.start(), match.end());
      Program program = new Program(Parser.parse(source, 200), false);
      assertThat(PikeVm.group(program, text, match.start(), match.end(), 1))
          .isEqualTo(match.group(1));
    }
  }
}
