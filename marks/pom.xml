<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perfplay</groupId>
    <artifactId>perfplay-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>perfplay-marks</artifactId>
  <description>Lets a program name moments of its run.</description>
</project>
