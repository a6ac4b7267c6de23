<?xml version="1.0" encoding="UTF-8"?>
<!-- The rest of target/ninep: an installed product, which launch/ninep runs and the archive is made of. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>home</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <fileSets>
    <fileSet>
      <directory>src/home/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.jar</outputFileNameMapping>
      <includes>
        <include>org.ninep:org.ninep.launch</include>
        <include>org.apache.felix:org.apache.felix.framework</include>
        <include>org.apache.felix:org.apache.felix.utils</include>
        <include>org.osgi:org.osgi.service.cm</include>
        <include>org.osgi:org.osgi.service.log</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
