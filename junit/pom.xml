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

  <artifactId>sec2410-junit</artifactId>
  <description>The JUnit 5 extension. It brings the emulator and JUnit Jupiter with it.</description>

  <properties>
    <javadoc.skipped>false</javadoc.skipped>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.sec2410</groupId>
      <artifactId>sec2410</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- This module brings the whole library, so its rule covers the others. -->
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <version>3.7.0</version>
        <executions>
          <execution>
            <id>what-the-library-brings</id>
            <phase>verify</phase>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <rules>
                <bannedDependencies>
                  <message>The library brings only what it uses, and no logging back end.</message>
                  <excludes>
                    <exclude>*:*:*:*:compile</exclude>
                    <exclude>*:*:*:*:runtime</exclude>
                  </excludes>
                  <includes>
                    <include>dev.sec2410</include>
                    <include>com.github.zhkl0228:unicorn</include>
                    <include>com.github.zhkl0228:unidbg-unicorn2</include>
                    <include>net.fornwall:jelf</include>
                    <include>org.jspecify:jspecify</include>
                    <include>org.ow2.asm:asm</include>
                    <include>org.slf4j:slf4j-api</include>
                    <include>org.snakeyaml:snakeyaml-engine</include>
                    <include>org.junit.jupiter</include>
                    <include>org.junit.platform</include>
                    <include>org.apiguardian:apiguardian-api</include>
                    <include>org.opentest4j:opentest4j</include>
                  </includes>
                </bannedDependencies>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
