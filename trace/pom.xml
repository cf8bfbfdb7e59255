<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perfplay</groupId>
    <artifactId>perfplay-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>perfplay-trace</artifactId>
  <description>Events, and reading and writing them as binary and text.</description>

  <dependencies>
  </dependencies>
</project>
