/*
 * Haft's launcher for Windows. Rebuild launcher.exe with `npm run build:launcher` after any change here.
 *
 * As NAME.exe it is a shim, which programs find even when they start NAME without a shell. NAME.shim, beside it, has
 * these lines of UTF-8: a comment; the runtime; Haft's script; the command, if any; and `electron` or `node`.
 * The two paths may count from the shim's folder.
 *
 * With HAFT_LAUNCH set, it runs that program on its own command line, in a job, so that ending the launcher ends all
 * that the program started.
 *
 * With HAFT_CLIENT set to a client's port and a server's, it exits with 0 if that client runs as this user.
 */
#include <winsock2.h>
#include <windows.h>
#include <iphlpapi.h>
#include <stdlib.h>
#include <wchar.h>

#define MOST 32768 /* Windows' limit for a path, a command line and a variable */
#define NOT_STARTED 126
#define NOT_FOUND 127

/* Haft knows its own files by the first, and a test knows this source by the second. */
__attribute__((used)) static const char marks[] =
    "A shim written by Haft. `haft shims uninstall` removes it. Source " SOURCE_DIGEST;

__declspec(dllimport) int __wgetmainargs(int *count, WCHAR ***words, WCHAR ***variables, int globs, int *mode);

static HANDLE child;
static volatile BOOL isInterrupted;

/* Nothing is freed, since the process is short. */
static void *allocate(SIZE_T bytes) { return HeapAlloc(GetProcessHeap(), HEAP_GENERATE_EXCEPTIONS | HEAP_ZERO_MEMORY, bytes); }

static WCHAR *joinAll(const WCHAR **parts) {
  SIZE_T length = 1;
  for (const WCHAR **part = parts; *part; part++) length += wcslen(*part);
  WCHAR *text = allocate(length * sizeof(WCHAR));
  while (*parts) wcscat(text, *parts++);
  return text;
}
#define JOIN(...) joinAll((const WCHAR *[]){__VA_ARGS__, NULL})

static WCHAR *variable(const WCHAR *name) {
  WCHAR *value = allocate(MOST * sizeof(WCHAR));
  GetEnvironmentVariableW(name, value, MOST);
  return value;
}

static BOOL exists(const WCHAR *path) { return GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES; }

static void print(DWORD stream, const WCHAR *text) {
  HANDLE handle = GetStdHandle(stream);
  DWORD done;
  if (GetConsoleMode(handle, &done)) {
    WriteConsoleW(handle, text, wcslen(text), &done, NULL);
    return;
  }
  int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
  char *bytes = allocate(size);
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
  WriteFile(handle, bytes, size - 1, &done, NULL);
}

static _Noreturn void fail(UINT status, const WCHAR *message, const WCHAR *hint) {
  print(STD_ERROR_HANDLE, JOIN(L"error: ", message, L"\nhint: ", hint, L"\n"));
  ExitProcess(status);
}

/* NULL if it cannot be read. */
static char *readBytes(const WCHAR *path, DWORD *size) {
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileW(path, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
  if (file == INVALID_HANDLE_VALUE) return NULL;
  DWORD whole = GetFileSize(file, NULL);
  char *bytes = whole < (1 << 24) ? allocate(whole + 1) : NULL;
  BOOL isRead = bytes && ReadFile(file, bytes, whole, size, NULL) && *size == whole;
  CloseHandle(file);
  return isRead ? bytes : NULL;
}

/* Empty if it cannot be read. */
static WCHAR *readText(const WCHAR *path) {
  DWORD size = 0;
  char *bytes = readBytes(path, &size);
  WCHAR *text = allocate((size + 1) * sizeof(WCHAR));
  if (bytes) MultiByteToWideChar(CP_UTF8, 0, bytes, size, text, size);
  return text;
}

/* Cuts off the text up to `separator`, and moves past it. At the end it gives empty text. */
static WCHAR *take(WCHAR **rest, WCHAR separator) {
  WCHAR *start = *rest, *end = wcschr(start, separator);
  *rest = end ? end + 1 : start + wcslen(start);
  if (end) *end = 0;
  return start;
}

static BOOL isSamePath(const WCHAR *one, const WCHAR *other) { return CompareStringOrdinal(one, -1, other, -1, TRUE) == CSTR_EQUAL; }

static BOOL isSameContents(const WCHAR *one, const WCHAR *other) {
  DWORD size, otherSize;
  char *bytes = readBytes(one, &size), *otherBytes = readBytes(other, &otherSize);
  return bytes && otherBytes && size == otherSize && !memcmp(bytes, otherBytes, size);
}

static BOOL isInAnotherProject(const WCHAR *project, const WCHAR *global) {
  WCHAR *folder = allocate(MOST * sizeof(WCHAR));
  GetCurrentDirectoryW(MOST, folder);
  while (!isSamePath(folder, project) && !isSamePath(folder, global)) {
    if (exists(JOIN(folder, L"\\.haxerc")) || exists(JOIN(folder, L"\\.mask"))) return TRUE;
    WCHAR *last = wcsrchr(folder, L'\\');
    if (!last) break;
    *last = 0;
  }
  return FALSE;
}

/* The answer to `haxelib path NAME` that Haft has stored, if it still holds. stored-answers.ts describes the file. */
static WCHAR *storedAnswer(void) {
  int count, mode = 0;
  WCHAR **words, **variables, *folder = variable(L"HAFT_ANSWERS");
  if (!*folder || __wgetmainargs(&count, &words, &variables, 0, &mode) || count != 3 || wcscmp(words[1], L"path")) return NULL;
  WCHAR *name = take(&words[2], L':'), *rest = readText(JOIN(folder, L"\\", name, L".txt"));
  WCHAR *storedName = take(&rest, L'\n'), *project = take(&rest, L'\n'), *global = take(&rest, L'\n');
  WCHAR *places = JOIN(variable(L"HAXE_ROOT"), L"|", variable(L"HAXESHIM_ROOT"), L"|", variable(L"HAXE_LIBCACHE"), L"|",
                       variable(L"HAXESHIM_LIBCACHE"));
  if (!*name || wcscmp(storedName, name) || wcscmp(take(&rest, L'\n'), places)) return NULL;
  if (!isSamePath(project, variable(L"HAFT_PROJECT")) || isInAnotherProject(project, global)) return NULL;
  for (WCHAR *file; *(file = take(&rest, L'\n'));)
    if (!isSameContents(file, take(&rest, L'\n'))) return NULL;
  return rest;
}

/* The child is on this console, and gets each event itself. When the console closes, returning would end it early. */
static BOOL WINAPI leaveToChild(DWORD event) {
  isInterrupted = TRUE;
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) WaitForSingleObject(child, INFINITE);
  return TRUE;
}

static void limitJob(HANDLE job, DWORD flags) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = flags};
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

static BOOL hasProcesses(HANDLE job) {
  JOBOBJECT_BASIC_ACCOUNTING_INFORMATION counts;
  return QueryInformationJobObject(job, JobObjectBasicAccountingInformation, &counts, sizeof counts, NULL) && counts.ActiveProcesses;
}

/* Runs a program on our streams, and exits as it does. It dies with us; with `holdsAll`, so does all that it starts. */
static _Noreturn void run(const WCHAR *program, WCHAR *line, BOOL holdsAll) {
  if (wcslen(line) >= MOST - 1)
    fail(NOT_STARTED, L"The command line is longer than Windows allows.", L"Put the arguments in an hxml file.");
  STARTUPINFOW startup;
  GetStartupInfoW(&startup);
  /* The app is no console program, and has streams only if they are named. A hidden console must not hide a game. */
  startup.dwFlags = (startup.dwFlags | STARTF_USESTDHANDLES) & ~(holdsAll ? STARTF_USESHOWWINDOW : 0);
  startup.hStdInput = GetStdHandle(STD_INPUT_HANDLE);
  startup.hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE);
  startup.hStdError = GetStdHandle(STD_ERROR_HANDLE);
  HANDLE job = CreateJobObjectW(NULL, NULL);
  DWORD breakaway = holdsAll ? JOB_OBJECT_LIMIT_BREAKAWAY_OK : JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
  limitJob(job, breakaway | JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
  SetConsoleCtrlHandler(leaveToChild, TRUE);
  PROCESS_INFORMATION started;
  if (!CreateProcessW(program, line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &started)) {
    WCHAR *cause = L"";
    DWORD flags = FORMAT_MESSAGE_ALLOCATE_BUFFER | FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    FormatMessageW(flags | FORMAT_MESSAGE_MAX_WIDTH_MASK, NULL, GetLastError(), 0, (WCHAR *)&cause, 0, NULL);
    fail(NOT_STARTED, JOIN(program, L" could not be started: ", cause),
         L"Check that it is a program for this system and that you may run it.");
  }
  child = started.hProcess;
  AssignProcessToJobObject(job, child);
  ResumeThread(started.hThread);
  WaitForSingleObject(child, INFINITE);
  /* cmd.exe ends at Ctrl+C, while the game that it started may still be saving. */
  while (holdsAll && isInterrupted && hasProcesses(job)) Sleep(20);
  /* What a finished program left in the background lives on, as after a shell command. */
  limitJob(job, breakaway);
  DWORD status = NOT_STARTED;
  GetExitCodeProcess(child, &status);
  ExitProcess(status);
}

/* Only absolute entries count: any other would run a project's own file. */
static WCHAR *nodeOnPath(void) {
  for (WCHAR *rest = variable(L"PATH"); *rest;) {
    WCHAR *folder = take(&rest, L';');
    if (*folder == L'"') folder++;
    folder = take(&folder, L'"');
    WCHAR *node = JOIN(folder, L"\\node.exe");
    if (wcslen(folder) > 2 && (folder[1] == L':' || !wcsncmp(folder, L"\\\\", 2)) && exists(node)) return node;
  }
  return NULL;
}

static WCHAR *fromFolder(const WCHAR *folder, WCHAR *path) {
  if (*path != L'.') return path;
  WCHAR *full = allocate(MOST * sizeof(WCHAR));
  GetFullPathNameW(JOIN(folder, L"\\", path), MOST, full, NULL);
  return full;
}

static WCHAR *ownArguments(void) {
  WCHAR *rest = GetCommandLineW();
  for (BOOL isQuoted = FALSE; *rest && (isQuoted || (*rest != L' ' && *rest != L'\t')); rest++) isQuoted ^= *rest == L'"';
  return rest;
}

static _Noreturn void runAsShim(void) {
  WCHAR *self = allocate(MOST * sizeof(WCHAR));
  GetModuleFileNameW(NULL, self, MOST);
  WCHAR *folder = JOIN(self), *stem = JOIN(self);
  *wcsrchr(folder, L'\\') = 0;
  if (wcsrchr(stem + wcslen(folder), L'.')) *wcsrchr(stem, L'.') = 0;
  WCHAR *settings = JOIN(stem, L".shim"), *rest = readText(settings);
  take(&rest, L'\n');
  WCHAR *runtime = fromFolder(folder, take(&rest, L'\n')), *script = fromFolder(folder, take(&rest, L'\n'));
  WCHAR *command = take(&rest, L'\n'), *kind = take(&rest, L'\n');
  const WCHAR *cure = L"Install Haft again and run `haft shims install`, or delete the shim.";
  if (!*kind) fail(NOT_FOUND, JOIN(L"The shim ", self, L" cannot read ", settings, L"."), cure);

  WCHAR *answer = wcscmp(command, L"haxelib") ? NULL : storedAnswer();
  if (answer) {
    print(STD_OUTPUT_HANDLE, answer);
    ExitProcess(0);
  }

  BOOL isElectron = !wcscmp(kind, L"electron");
  /* A version manager may remove the Node that installed the shims. */
  WCHAR *program = exists(runtime) ? runtime : isElectron ? NULL : nodeOnPath();
  if (!program || !exists(script))
    fail(NOT_FOUND, JOIN(L"The shim ", self, L" starts Haft by ", program ? script : runtime, L", which has moved or gone."), cure);
  if (isElectron) SetEnvironmentVariableW(L"ELECTRON_RUN_AS_NODE", L"1");
  run(program, JOIN(L"\"", program, L"\" \"", script, L"\" ", command, ownArguments()), FALSE);
}

/* NULL if the process may not be examined, as another user's may not. */
static PSID userOf(HANDLE process) {
  HANDLE token;
  DWORD size = sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE;
  TOKEN_USER *user = allocate(size);
  BOOL isKnown = process && OpenProcessToken(process, TOKEN_QUERY, &token) && GetTokenInformation(token, TokenUser, user, size, &size);
  return isKnown ? user->User.Sid : NULL;
}

static BOOL isOwnClient(WCHAR *ports) {
  USHORT client = __builtin_bswap16(_wtoi(take(&ports, L' '))), server = __builtin_bswap16(_wtoi(ports));
  DWORD size = 0, status;
  MIB_TCPTABLE_OWNER_PID *table = NULL;
  while ((status = GetExtendedTcpTable(table, &size, FALSE, AF_INET, TCP_TABLE_OWNER_PID_CONNECTIONS, 0)) == ERROR_INSUFFICIENT_BUFFER)
    table = allocate(size);
  for (DWORD index = 0; status == NO_ERROR && index < table->dwNumEntries; index++) {
    MIB_TCPROW_OWNER_PID *row = table->table + index;
    if ((USHORT)row->dwLocalPort != client || (USHORT)row->dwRemotePort != server || (BYTE)row->dwRemoteAddr != 127) continue;
    PSID theirs = userOf(OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, FALSE, row->dwOwningPid)), ours = userOf(GetCurrentProcess());
    if (theirs && ours && EqualSid(theirs, ours)) return TRUE;
  }
  return FALSE;
}

void start(void) {
  WCHAR *ports = variable(L"HAFT_CLIENT");
  if (*ports) ExitProcess(!isOwnClient(ports));
  WCHAR *program = variable(L"HAFT_LAUNCH");
  if (!*program) runAsShim();
  SetEnvironmentVariableW(L"HAFT_LAUNCH", NULL);
  run(program, JOIN(GetCommandLineW()), TRUE);
}
