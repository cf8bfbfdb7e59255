<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perfplay</groupId>
    <artifactId>perfplay-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>perfplay-bench</artifactId>
  <description>Accuracy, overhead and speed benchmarks.</description>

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
    <dependency>
      <groupId>dev.perfplay</groupId>
      <artifactId>perfplay-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- bench/run starts the benchmarks on this class path. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <phase>package</phase>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
