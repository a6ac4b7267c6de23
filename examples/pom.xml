<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ninep</groupId>
    <artifactId>ninep</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>org.example.notes</artifactId>
  <name>ninep examples</name>
  <description>A bundle that extends ninep through its exported API, and a plain program that is its client</description>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.protocol</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.plumber</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.registry</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>notes</finalName>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
