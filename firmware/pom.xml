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

  <artifactId>sec2410-firmware</artifactId>
  <description>What runs on the chip. The jar holds the built boot ROM.</description>

  <properties>
    <!-- This module has no Java. -->
    <tests.required>false</tests.required>
  </properties>

  <build>
    <resources>
      <resource>
        <directory>images</directory>
        <targetPath>dev/sec2410/internal/firmware</targetPath>
        <includes>
          <include>bootrom.elf</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
