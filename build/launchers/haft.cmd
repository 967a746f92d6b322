@echo off
rem The command line of the packaged app, which runs on the app's own Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Haft.exe" "%~dp0..\app.asar.unpacked\dist\haft.cjs" %*
exit /b %errorlevel%
