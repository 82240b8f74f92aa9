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
rem An older Java would exit with 1, as a failed test does. It prints: openjdk full version "17.0.15+6"
set "SEC2410_MAJOR="
for /f tokens^=3^,4^ delims^=.+-^"^  %%a in ('call "%%SEC2410_JAVA%%" -fullversion 2^>^&1') do if "%%a"=="version" set "SEC2410_MAJOR=%%b"
if not defined SEC2410_MAJOR goto no_java
if %SEC2410_MAJOR% LSS 17 goto old_java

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
echo sec2410: Java 17 or later is needed. Put java on the PATH, or set JAVA_HOME.>&2
exit /b 125

:old_java
echo sec2410: Java 17 or later is needed, but "%SEC2410_JAVA%" is older. Set JAVA_HOME to a newer one.>&2
exit /b 125
