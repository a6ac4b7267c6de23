<?xml version="1.0" encoding="UTF-8"?>
<!-- target/ninep/bundles. It is made a phase early, so that it can be indexed and then archived. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>bundles</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>bundles</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <excludes>
        <exclude>org.apache.felix:org.apache.felix.framework</exclude>
        <exclude>org.apache.felix:org.apache.felix.utils</exclude>
        <exclude>org.osgi:org.osgi.service.cm</exclude>
        <exclude>org.osgi:org.osgi.service.log</exclude>
        <exclude>io.netty:netty-transport-native-epoll</exclude>
      </excludes>
    </dependencySet>
    <!-- Fragments, of which a container can use only the one for its own processor. -->
    <dependencySet>
      <outputDirectory>bundles/native</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}-${artifact.classifier}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>io.netty:netty-transport-native-epoll</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
