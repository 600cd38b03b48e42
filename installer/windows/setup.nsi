; The Windows installer, for one user and without administrator rights. installer/build-windows compiles it.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor zlib

!include FileFunc.nsh
!include LogicLib.nsh
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Apertura"

Name "Apertura ${VERSION}"
BrandingText "Research use only, not a medical device"
OutFile "${OUTPUT}"
Icon apertura.ico
UninstallIcon apertura.ico
InstallDir "$LOCALAPPDATA\Programs\Apertura"
InstallDirRegKey HKCU "${LISTED}" InstallLocation

Page directory
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

; A running program's library cannot be opened for writing.
!macro RefuseWhileRunning
  ${If} ${FileExists} "$INSTDIR\runtime\bin\java.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\runtime\bin\java.dll" a
    ${If} ${Errors}
      MessageBox MB_ICONSTOP "Apertura is running, or $INSTDIR may not be changed. Close it, and try again." /SD IDOK
      SetErrorLevel 2
      Abort
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

Section
  !insertmacro RefuseWhileRunning
  ${If} ${FileExists} "$INSTDIR\app\apertura.jar"
    ExecWait '"$INSTDIR\uninstall.exe" /S /UPGRADE _?=$INSTDIR'
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${WORK}/image/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  ; The shortcut starts in this folder, and so do the window's file choosers.
  SetOutPath "$PROFILE"
  CreateShortcut "$SMPROGRAMS\Apertura.lnk" "$INSTDIR\runtime\bin\javaw.exe" \
    '-XX:-UsePerfData -XX:MaxRAMPercentage=70 -XX:InitialRAMPercentage=6 -XX:+UseG1GC -XX:MaxGCPauseMillis=20 -XX:MaxNewSize=32m "-Dapertura.home=$INSTDIR\app" -jar "$INSTDIR\app\apertura.jar"' \
    "$INSTDIR\app\apertura.ico"

  WriteRegStr HKCU "${LISTED}" DisplayName Apertura
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "$INSTDIR\app\apertura.ico"
  WriteRegStr HKCU "${LISTED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RefuseWhileRunning
  !include "${WORK}/remove.nsh"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Apertura.lnk"
  DeleteRegKey HKCU "${LISTED}"

  ; Copies of unsaved work are the user's, and stay.
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 /UPGRADE $1
  ${If} ${Errors}
    Delete "$APPDATA\apertura\preferences.properties"
    RMDir "$APPDATA\apertura\recovery"
    RMDir "$APPDATA\apertura"
  ${EndIf}
SectionEnd
