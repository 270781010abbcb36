// Runs a ROM under native mGBA's gdb stub, on a free port of the loopback address, which it prints.
#include <mgba/flags.h>
#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/internal/debugger/gdb-stub.h>
#include <stdio.h>
#include <unistd.h>

enum { WIDTH = 240, HEIGHT = 160, MOST_SECONDS = 100 };

static void ignore(struct mLogger *logger, int category, enum mLogLevel level, const char *format, va_list args) {}

int main(int count, char **arguments) {
  static struct mLogger logger = {.log = ignore};
  static color_t pixels[WIDTH * HEIGHT];
  static struct GDBStub stub;
  mLogSetDefaultLogger(&logger);
  struct mCore *core = count == 2 ? mCoreFind(arguments[1]) : NULL;
  if (!core || !core->init(core)) return 2;
  mCoreInitConfig(core, NULL);
  core->setVideoBuffer(core, pixels, WIDTH);
  if (!mCoreLoadFile(core, arguments[1])) return 2;
  core->reset(core);

  struct Address loopback = {.version = IPV4, .ipv4 = 0x7F000001};
  struct sockaddr_in bound;
  socklen_t size = sizeof bound;
  GDBStubCreate(&stub);
  if (!GDBStubListen(&stub, 0, &loopback, GDB_WATCHPOINT_STANDARD_LOGIC)) return 2;
  if (getsockname(stub.socket, (struct sockaddr *)&bound, &size)) return 2;
  printf("%s:%d\n", inet_ntoa(bound.sin_addr), ntohs(bound.sin_port));
  fflush(stdout);

  alarm(MOST_SECONDS);
  mDebuggerAttach(&stub.d, core);
  mDebuggerEnter(&stub.d, DEBUGGER_ENTER_MANUAL, NULL);
  while (stub.d.state != DEBUGGER_SHUTDOWN) mDebuggerRun(&stub.d);
  return 0;
}
