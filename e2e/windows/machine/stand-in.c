/*
 * Under Wine, this is haxe.exe, haxelib.exe and neko.exe, by its file's name. bridge.ts does the work with the real
 * Linux program. What those would start themselves is started here, by the Windows calls that they use:
 *
 *   haxe --cmd LINE   through cmd.exe, after the compilation
 *   neko run.n        each line of run.n.steps, if that exists, with no shell, as sys.io.Process does.
 *                     A line `cd` goes to HAXEPATH.
 */
#include <winsock2.h>

#include <direct.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#define MOST 32768

static int start(wchar_t *line) {
  STARTUPINFOW startup = {sizeof startup};
  PROCESS_INFORMATION child;
  DWORD status;
  if (!CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) return 127;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}

static int takeSteps(FILE *steps) {
  static wchar_t line[MOST];
  int status = 0;
  while (status == 0 && fgetws(line, MOST, steps)) {
    line[wcscspn(line, L"\n")] = 0;
    status = wcscmp(line, L"cd") ? start(line) : _wchdir(_wgetenv(L"HAXEPATH"));
  }
  return status;
}

static char message[1 << 20];
static int length = 4;

static void addWord(const wchar_t *word) {
  length += WideCharToMultiByte(CP_UTF8, 0, word, -1, message + length, sizeof message - length, NULL, NULL);
}

static SOCKET bridge, haft;

static SOCKET dial(int port) {
  SOCKET dialled = WSASocketW(AF_INET, SOCK_STREAM, 0, NULL, 0, WSA_FLAG_NO_HANDLE_INHERIT | WSA_FLAG_OVERLAPPED);
  struct sockaddr_in address = {AF_INET, htons(port), {{{127, 0, 0, 1}}}};
  if (connect(dialled, (struct sockaddr *)&address, sizeof address)) exit(127);
  return dialled;
}

static DWORD WINAPI passRequests(void *unused) {
  char bytes[4096];
  for (int count; (count = recv(haft, bytes, sizeof bytes, 0)) > 0;) send(bridge, bytes, count, 0);
  exit(1);
}

/*
 * Sends the words, and passes on the output. Each reply is a stream's number and a length, or 0 and the exit code.
 * Stream 3 is a compilation server's connection to Haft, which hears only a Windows program of its own user.
 */
static int askBridge(const wchar_t *server) {
  WSAStartup(MAKEWORD(2, 2), &(WSADATA){0});
  bridge = dial(atoi(getenv("BRIDGE_PORT")));
  *(int *)message = length - 4;
  send(bridge, message, length, 0);
  if (server) {
    haft = dial(_wtoi(wcschr(server, L':') + 1));
    CreateThread(NULL, 0, passRequests, NULL, 0, NULL);
  }
  for (int head[2]; recv(bridge, (char *)head, sizeof head, MSG_WAITALL) == sizeof head;) {
    if (head[0] == 0) return head[1];
    recv(bridge, message, head[1], MSG_WAITALL);
    if (head[0] == 3) {
      send(haft, message, head[1], 0);
      continue;
    }
    _setmode(head[0], _O_BINARY);
    _write(head[0], message, head[1]);
  }
  return 127;
}

int wmain(int count, wchar_t **words) {
  static wchar_t text[MOST];
  _snwprintf(text, MOST - 1, L"%ls.steps", count > 1 ? words[1] : L"");
  FILE *steps = _wfopen(text, L"r");
  if (steps) return takeSteps(steps);

  GetModuleFileNameW(NULL, text, MOST);
  addWord(text);
  GetCurrentDirectoryW(MOST, text);
  addWord(text);
  const wchar_t *command = NULL;
  for (int index = 1; index < count; index++) {
    BOOL isCommand = index + 1 < count && (!wcscmp(words[index], L"-cmd") || !wcscmp(words[index], L"--cmd"));
    if (isCommand) command = words[++index];
    else addWord(words[index]);
  }
  int status = askBridge(count > 2 && !wcscmp(words[1], L"--server-connect") ? words[2] : NULL);
  if (status != 0 || !command) return status;
  _snwprintf(text, MOST - 1, L"\"%ls\" /C \"%ls\"", _wgetenv(L"COMSPEC"), command);
  return start(text);
}
