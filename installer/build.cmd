@echo off
rem Untested. Makes an application image in target\installer and, with WiX 3 on the path, an .msi.
setlocal
cd /d "%~dp0.."
set "JPACKAGE=jpackage"
if defined JAVA_HOME set "JPACKAGE=%JAVA_HOME%\bin\jpackage"

if exist target\installer rmdir /s /q target\installer
if exist target\lib rmdir /s /q target\lib
call mvn -B -q -Dquick -Dmaven.test.skip package || exit /b 1
set /p VERSION=<target\classes\apertura\version.txt
xcopy /e /i /q target\lib target\installer\input\lib || exit /b 1
xcopy /e /i /q sample-data target\installer\input\sample-data || exit /b 1
xcopy /e /i /q docs target\installer\input\docs || exit /b 1
copy target\apertura.jar target\installer\input || exit /b 1
copy LICENSE target\installer\input || exit /b 1
copy assets\licences\*.txt target\installer\input || exit /b 1

rem A Windows program has a console or has none, so the command line gets a launcher of its own.
"%JPACKAGE%" @installer/jpackage.args --type app-image --name Apertura --app-version %VERSION% ^
  --icon installer\windows\apertura.ico --add-launcher apertura-cli=installer\windows\console.properties || exit /b 1
rmdir /s /q target\installer\input
"%JPACKAGE%" --type msi --app-image target\installer\Apertura --name Apertura --app-version %VERSION% ^
  --dest target\installer --win-menu --win-dir-chooser
