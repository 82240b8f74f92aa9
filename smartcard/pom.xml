<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sec2410</groupId>
    <artifactId>sec2410-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>sec2410-smartcard</artifactId>
  <description>ISO 7816, the chip's smart card controller, and cards.</description>

  <dependencies>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Its jar holds Oracle's API classes, so it is never passed on or bundled. -->
    <dependency>
      <groupId>com.klinec</groupId>
      <artifactId>jcardsim</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The other blocks' test bench, as source: a test jar would break builds that skip tests. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../peripherals/src/test/java</root>
              </compileSourceRoots>
              <testIncludes>
                <include>**/smartcard/**/*.java</include>
                <include>**/peripherals/Bench.java</include>
                <include>**/peripherals/RandomTraffic.java</include>
              </testIncludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
