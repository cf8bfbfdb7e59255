<?xml version="1.0" encoding="UTF-8"?>
<!-- target/perfplay: what ./perfplay runs, and what ./archive packs. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>home</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.${artifact.extension}</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
  <fileSets>
    <fileSet>
      <directory>src/main/dist/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>../agent/target</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>perfplay-agent.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
