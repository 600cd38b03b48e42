@echo off
rem Untested. Builds Apertura if it is missing or stale, then runs it. JAVA_OPTS goes to the JVM.
setlocal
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
"%JAVA%" -XX:MaxRAMPercentage=70 -XX:InitialRAMPercentage=6 -XX:MaxGCPauseMillis=20 -XX:MaxNewSize=32m "-Dapertura.home=%APERTURA_HOME%" %JAVA_OPTS% -jar "%APERTURA_JAR%" %*
exit /b %errorlevel%
