package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Bnd's tester reports success when no test ran, so this checks that every one of them did. */
class FrameworkReportIT {
  @Test
  void everyTestOfTheFrameworkPackageRan() throws Exception {
    List<String> ran = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("target/test-reports"))) {
      for (Path report : files.filter(file -> file.toString().endsWith(".xml")).toList()) {
        NodeList cases =
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(report.toFile())
                .getElementsByTagName("testcase");
        for (int i = 0; i < cases.getLength(); i++) {
          ran.add(((Element) cases.item(i)).getAttribute("name"));
        }
      }
    }
    List<String> written = new ArrayList<>();
    try (Stream<Path> sources = Files.list(Path.of("src/test/java/org/ninep/launch/framework"))) {
      for (Path source : sources.toList()) {
        Pattern.compile("@(?:Parameterized)?Test\\b.*?void (\\w+)", Pattern.DOTALL)
            .matcher(Files.readString(source))
            .results()
            .forEach(test -> written.add(test.group(1)));
      }
    }
    assertThat(written)
        .isNotEmpty()
        .allSatisfy(test -> assertThat(ran).anyMatch(name -> name.contains(test)));
  }
}
