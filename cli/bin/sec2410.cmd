@echo off
rem Runs the sec2410 command from the unpacked archive. It has no blocks, which a bracket in a path would end.
setlocal EnableExtensions DisableDelayedExpansion
set "SEC2410_ROOT=%~dp0.."
if not exist "%SEC2410_ROOT%\lib\launcher.jar" goto misplaced

set "SEC2410_JAVA=java.exe"
if not defined JAVA_HOME goto check
set "SEC2410_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%SEC2410_JAVA%" goto bad_home

:check
rem A Java before 17 refuses this option. Running the command, it would exit with 1, as a failed test does.
"%SEC2410_JAVA%" --enable-native-access=ALL-UNNAMED -version <nul >nul 2>&1
if not %ERRORLEVEL% == 0 goto no_java

rem Unicorn cannot be loaded on Windows, so the default engine is the one that runs there.
"%SEC2410_JAVA%" "@%SEC2410_ROOT%\cli\jvm.options" "-XX:CompileCommandFile=%SEC2410_ROOT%\cli\hotspot.txt" -Dsec2410.engine=jvm %SEC2410_JAVA_OPTS% -cp "%SEC2410_ROOT%\lib\launcher.jar" dev.sec2410.cli.Main %*
exit /b %ERRORLEVEL%

:misplaced
echo sec2410: "%~f0" is not in an unpacked archive. Put its bin folder on the PATH, and do not copy the script.>&2
exit /b 125

:bad_home
echo sec2410: Java 17 or later is needed, but JAVA_HOME has no "%SEC2410_JAVA%".>&2
exit /b 125

:no_java
echo sec2410: Java 17 or later is needed, but "%SEC2410_JAVA%" is missing or older. Put a newer one on the PATH, or set JAVA_HOME.>&2
exit /b 125
