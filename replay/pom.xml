<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perfplay</groupId>
    <artifactId>perfplay-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>perfplay-replay</artifactId>
  <description>Replays a trace on real threads.</description>

  <dependencies>
    <dependency>
      <groupId>dev.perfplay</groupId>
      <artifactId>perfplay-trace</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.perfplay</groupId>
      <artifactId>perfplay-analysis</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
