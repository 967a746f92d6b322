; Shims that outlived the app would hide any other Haxe on PATH. An update keeps them.
; This runs once the user has confirmed, and before the files go.
!macro customUnInstall
  ${ifNot} ${isUpdated}
    nsExec::Exec '"$INSTDIR\resources\bin\haft.exe" shims uninstall'
    Pop $0
  ${endIf}
!macroend
