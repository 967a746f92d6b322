; Shims that outlived the app would hide any other Haxe on PATH. An update keeps them.
!macro customUnInit
  ${ifNot} ${isUpdated}
    nsExec::Exec '"$INSTDIR\resources\bin\haft.cmd" shims uninstall'
    Pop $0
  ${endIf}
!macroend
