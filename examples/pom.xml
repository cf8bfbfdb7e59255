<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perfplay</groupId>
    <artifactId>perfplay-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>perfplay-examples</artifactId>
  <description>Numbered programs that teach and test.</description>

  <build>
    <resources>
      <!-- The jar holds the sources too, so that a report on an example can show its lines. -->
      <resource>
        <directory>src/main/java</directory>
      </resource>
    </resources>
  </build>
</project>
