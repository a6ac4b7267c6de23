package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.file.Path;
import java.util.List;
import org.ninep.plumber.internal.Fixture;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.rules.Routing;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.plumber.internal.rules.Scope;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.text.SavedText;

class RulesFuzzTest {
  private static final Library LIBRARY = Fixture.library(Path.of("/nonexistent"));

  @FuzzTest(maxDuration = "3m")
  void anyBytesAreRefusedWithAPlaceOrReadBackAndRoute(byte[] bytes) throws NinepException {
    Rules rules;
    try {
      // An include could name any file on this machine.
      if (SavedText.lines("rules", bytes).stream().anyMatch(line -> line.contains("include"))) {
        return;
      }
      rules = parse(bytes);
    } catch (NinepException e) {
      assertThat(e.getMessage()).matches("rules:\\d+: [^\\n]+");
      return;
    }
    assertThat(RulesParserTest.meaning(parse(rules.text().toBytes())))
        .isEqualTo(RulesParserTest.meaning(rules));

    byte[] packed = "s\n\n/w\ntext\nclick=1 a='b c'\n8\na 'b\n=..".getBytes(UTF_8);
    Allowance allowance =
        new Allowance(new MemoryBudget("bytes of queued and half-written plumb messages", 1 << 20));
    Scope scope = new Scope(packed, Fixture.limits(), allowance, (name, dir) -> !dir);
    Routing routing = new Routing(List.of(rules), scope, null);
    try {
      routing.finish();
    } catch (NinepException e) {
      assertThat(e.getMessage()).startsWith("rules:");
    }
    assertThat(Draft.unpack(routing.message().pack()).pack()).isEqualTo(routing.message().pack());
  }

  private static Rules parse(byte[] bytes) throws NinepException {
    RulesParser parser =
        new RulesParser(
            "rules", LIBRARY.noRules(""), Fixture.limits(), LIBRARY, new MachineCache(1 << 16));
    parser.write(bytes);
    return parser.finish("");
  }
}
