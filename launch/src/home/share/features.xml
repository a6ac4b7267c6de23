<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="ninep-${project.version}">
  <feature name="ninep" version="${project.version}" description="The registry, cs and the plumber over 9P">
    <!-- A dependency is installed only if the container has nothing that does its job. -->
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.service.condition/1.0.0</bundle>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.scr/2.2.12</bundle>
    <bundle dependency="true">mvn:io.netty/netty-common/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-buffer/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-resolver/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-transport/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-transport-native-unix-common/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-codec-base/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-handler/${netty.version}</bundle>
    <bundle dependency="true">mvn:com.fasterxml.jackson.core/jackson-core/${jackson.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.protocol/${project.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.registry/${project.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.cs/${project.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.plumber/${project.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.listener/${project.version}</bundle>
    <conditional>
      <condition>shell</condition>
      <bundle>mvn:org.ninep/org.ninep.gogo/${project.version}</bundle>
    </conditional>
  </feature>

  <feature name="ninep-zookeeper" version="${project.version}" description="The registry's store on ZooKeeper">
    <feature version="${project.version}">ninep</feature>
    <bundle>mvn:org.ninep/org.ninep.registry.zookeeper/${project.version}</bundle>
  </feature>

  <feature name="ninep-auth" version="${project.version}" description="Logins from 9front and Inferno">
    <feature version="${project.version}">ninep</feature>
    <bundle>mvn:org.ninep/org.ninep.auth/${project.version}</bundle>
  </feature>

  <feature name="ninep-http" version="${project.version}" description="A web page, metrics and health">
    <feature version="${project.version}">ninep</feature>
    <bundle dependency="true">mvn:io.netty/netty-codec-compression/${netty.version}</bundle>
    <bundle dependency="true">mvn:io.netty/netty-codec-http/${netty.version}</bundle>
    <bundle>mvn:org.ninep/org.ninep.http/${project.version}</bundle>
  </feature>
</features>
