<?xml version="1.0" encoding="UTF-8"?>
<!-- The distribution: target/ninep, with the manual and the files for other ways to deploy it. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>target/ninep</directory>
      <outputDirectory/>
    </fileSet>
    <fileSet>
      <directory>src/home/share</directory>
      <outputDirectory>share</outputDirectory>
      <filtered>true</filtered>
      <includes>
        <include>features.xml</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>src/home/share</directory>
      <outputDirectory>share</outputDirectory>
      <excludes>
        <exclude>features.xml</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
