<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sec2410</groupId>
    <artifactId>sec2410-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>sec2410-junit</artifactId>
  <description>The place for the JUnit 5 extension.</description>

  <properties>
    <!-- This module has no Java. -->
    <tests.required>false</tests.required>
  </properties>
</project>
