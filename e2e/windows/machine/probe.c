/*
 * Does for the tests what Node cannot.
 *
 *   probe tidy           needs half a second to save its work after Ctrl+C
 *   probe press LINE     starts LINE on this console, and presses Ctrl+C once the file `ready` exists
 *   probe hold FILE      keeps FILE open as a virus scanner does: it makes `ready`, and ends two seconds after that has gone
 *   probe ANYTHING ELSE  says how it was asked to show its first window; with PROBE_LOG, into that file, and it stays
 *
 * With PROBE_TIDY it is `probe tidy`, whatever its arguments.
 */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static void sayReady(void) { fclose(fopen("ready", "w")); }

static BOOL WINAPI save(DWORD event) {
  Sleep(500);
  puts("saved after Ctrl+C");
  fflush(stdout);
  ExitProcess(0);
}

static BOOL WINAPI ignore(DWORD event) { return TRUE; }

static int press(wchar_t *line) {
  STARTUPINFOW startup = {sizeof startup};
  PROCESS_INFORMATION child;
  DWORD status;
  /* Children inherit a parent's deafness to Ctrl+C. */
  SetConsoleCtrlHandler(NULL, FALSE);
  SetConsoleCtrlHandler(ignore, TRUE);
  DeleteFileA("ready");
  if (!CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) return 127;
  while (GetFileAttributesA("ready") == INVALID_FILE_ATTRIBUTES && WaitForSingleObject(child.hProcess, 100) == WAIT_TIMEOUT) {}
  GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}

static int showWindow(void) {
  STARTUPINFOW startup;
  GetStartupInfoW(&startup);
  const char *state = startup.dwFlags & STARTF_USESHOWWINDOW && startup.wShowWindow == SW_HIDE ? "hidden" : "shown";
  const wchar_t *log = _wgetenv(L"PROBE_LOG");
  if (log) _wfreopen(log, L"w", stdout);
  printf("window %s by %lu\n", state, GetCurrentProcessId());
  fflush(stdout);
  if (log) Sleep(60000);
  return 0;
}

int wmain(int count, wchar_t **words) {
  const wchar_t *verb = getenv("PROBE_TIDY") && (count < 2 || wcscmp(words[1], L"press")) ? L"tidy" : count > 1 ? words[1] : L"";
  if (!wcscmp(verb, L"press")) return press(words[2]);
  if (!wcscmp(verb, L"tidy")) {
    SetConsoleCtrlHandler(save, TRUE);
    sayReady();
    Sleep(30000);
    return 2;
  }
  if (!wcscmp(verb, L"hold")) {
    if (CreateFileW(words[2], GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) return 1;
    sayReady();
    while (GetFileAttributesA("ready") != INVALID_FILE_ATTRIBUTES) Sleep(20);
    Sleep(2000);
    return 0;
  }
  return showWindow();
}
