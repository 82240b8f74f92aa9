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

  <artifactId>sec2410</artifactId>
  <description>The SEC2410: its wiring and the public API.</description>

  <properties>
    <javadoc.skipped>false</javadoc.skipped>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410-peripherals</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410-smartcard</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410-firmware</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <version>3.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
  </dependencies>
</project>
