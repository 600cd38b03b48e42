@echo off
rem Runs Apertura. JAVA_OPTS goes to the JVM. The installer puts a copy beside its runtime, which is tested under Wine.
rem In a clone it first builds Apertura if that is missing or stale, which is untested.
setlocal
if exist "%~dp0pom.xml" goto clone
set "APERTURA_HOME=%~dp0app"
set "APERTURA_JAR=%~dp0app\apertura.jar"
set "JAVA=%~dp0runtime\bin\java.exe"
goto run

:clone
for %%i in ("%~dp0.") do set "APERTURA_HOME=%%~fi"
set "APERTURA_JAR=%APERTURA_HOME%\target\apertura.jar"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

if not exist "%APERTURA_JAR%" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:APERTURA_HOME; $built = (Get-Item target\apertura.jar).LastWriteTime; exit @(@(Get-Item pom.xml) + (Get-ChildItem src\main, assets -Recurse) | Where-Object LastWriteTime -gt $built).Count" <nul
if not errorlevel 1 goto run

:build
echo Building Apertura... 1>&2
pushd "%APERTURA_HOME%"
call mvn -B -q -Dquick -Dmaven.test.skip -Dmaven.jar.forceCreation package 1>&2 <nul || (popd & exit /b 1)
popd

:run
rem The window needs short pauses above all. A command is quicker with a small nursery and less inlining.
set "TUNING=-XX:+UseSerialGC -Xmn128m -XX:FreqInlineSize=100 -XX:InlineSmallCode=500"
if "%~1"=="" goto window
if "%~2"=="" if exist "%~1" goto window
goto start

:window
set "TUNING=-XX:+UseG1GC -XX:MaxGCPauseMillis=20 -XX:MaxNewSize=32m"

:start
"%JAVA%" -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData -XX:MaxRAMPercentage=70 -XX:InitialRAMPercentage=6 %TUNING% "-Dapertura.home=%APERTURA_HOME%" %JAVA_OPTS% -jar "%APERTURA_JAR%" %*
exit /b %errorlevel%
