<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out the archive's jars: the library's as a Maven repository, and the command's others in lib/. -->
<project default="stage">
  <property name="repository" location="${staged}/repository/dev/sec2410"/>

  <macrodef name="publish">
    <attribute name="module"/>
    <attribute name="as" default="sec2410-@{module}"/>
    <sequential>
      <copy todir="${repository}/@{as}/${project.version}">
        <fileset dir="${checkout}/@{module}/${build.folder}" includes="@{as}-${project.version}*.jar"/>
      </copy>
      <copy file="${checkout}/@{module}/${build.folder}/installed.pom"
            tofile="${repository}/@{as}/${project.version}/@{as}-${project.version}.pom"/>
    </sequential>
  </macrodef>

  <target name="stage">
    <delete dir="${staged}"/>
    <publish module="core"/>
    <publish module="peripherals"/>
    <publish module="smartcard"/>
    <publish module="firmware"/>
    <publish module="soc" as="sec2410"/>
    <publish module="junit"/>
    <!-- Maven warns of a file that has no checksum. -->
    <checksum algorithm="SHA-1" fileext=".sha1">
      <fileset dir="${repository}"/>
    </checksum>

    <copy todir="${staged}/lib" flatten="true">
      <restrict>
        <path refid="maven.runtime.classpath"/>
        <name regex="\.jar$"/>
        <not>
          <name regex="sec2410(-[a-z]+)?-\Q${project.version}\E\.jar$"/>
        </not>
      </restrict>
    </copy>

    <!-- It holds only the class path, so that no script needs a list of jars. -->
    <manifestclasspath property="class.path" jarfile="${staged}/lib/launcher.jar">
      <classpath>
        <sort>
          <fileset dir="${staged}" includes="lib/*.jar repository/**/*-${project.version}.jar" excludes="**/sec2410-junit/"/>
        </sort>
      </classpath>
    </manifestclasspath>
    <jar destfile="${staged}/lib/launcher.jar" modificationtime="01/01/2026 12:00 AM">
      <manifest>
        <attribute name="Created-By" value="${project.artifactId}"/>
        <attribute name="Class-Path" value="${class.path}"/>
      </manifest>
    </jar>
  </target>
</project>
