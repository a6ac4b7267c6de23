<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.ninep</groupId>
    <artifactId>ninep</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>org.ninep.gogo</artifactId>
  <name>ninep gogo</name>
  <description>Shell commands that speak 9P</description>

  <properties>
    <!-- Nothing is exported, so the Javadoc jar describes the inside. -->
    <javadoc.excluded/>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.registry</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.plumber</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.ninep</groupId>
      <artifactId>org.ninep.cs</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.23.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.gogo.runtime</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline</artifactId>
      <version>3.13.2</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
