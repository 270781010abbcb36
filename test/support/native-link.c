// Runs one ROM on several consoles in native mGBA, joined by its own lock-step driver, for native-mgba.ts.
// Arguments: ROM PLAYERS FRAMES, then holds as PLAYER:FROM-TO:KEYS. Prints a line for each log line: player, text.
//
// The driver expects a thread for each console, which it puts to sleep and wakes. Here they take turns on one.
#include <mgba/flags.h>
#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/internal/gba/gba.h>
#include <mgba/internal/gba/sio/lockstep.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 240, HEIGHT = 160 };

static struct console {
  struct mCore *core;
  struct GBASIOLockstepNode node;
  color_t screen[WIDTH * HEIGHT];
  bool sleeps;
  /** The cycles that the first console has run and this one has not. */
  int32_t credit;
} consoles[MAX_GBAS];

static int players, running;
/** The consoles that the first is waiting for. */
static unsigned awaited;

static void on_log(struct mLogger *logger, int category, enum mLogLevel level, const char *format, va_list args) {
  char line[512];
  vsnprintf(line, sizeof line, format, args);
  const char *id = mLogCategoryId(category);
  if (id && !strcmp(id, "gba.debug")) printf("%d\t%s\n", running, line);
  else if (level & (mLOG_FATAL | mLOG_ERROR | mLOG_GAME_ERROR)) fprintf(stderr, "%s\n", line);
}

static bool on_wait(struct mLockstep *cable, unsigned mask) {
  awaited |= mask;
  return consoles[0].sleeps = true;
}

static bool on_signal(struct mLockstep *cable, unsigned mask) {
  awaited &= ~mask;
  if (!awaited) consoles[0].sleeps = false;
  return !awaited;
}

static void on_add_cycles(struct mLockstep *cable, int id, int32_t cycles) {
  if (id > 0) consoles[id].credit += cycles;
  for (struct console *other = consoles + 1; id == 0 && other < consoles + players; other++) {
    other->credit += cycles;
    if (other->sleeps) other->node.nextEvent += other->credit;
    other->sleeps = false;
  }
}

static int32_t on_use_cycles(struct mLockstep *cable, int id, int32_t cycles) {
  consoles[id].credit -= cycles;
  consoles[id].sleeps = consoles[id].credit <= 0;
  return consoles[id].credit;
}

static int32_t on_unused_cycles(struct mLockstep *cable, int id) {
  return consoles[id].credit;
}

static void on_unload(struct mLockstep *cable, int id) {
  if (id == 0) on_add_cycles(cable, 0, consoles[0].node.eventDiff);
  else on_signal(cable, 1 << id);
}

static int keys_of(int player, int frame, int count, char **holds) {
  int keys = 0, whose, from, to, held;
  for (int i = 0; i < count; i++)
    if (sscanf(holds[i], "%d:%d-%d:%d", &whose, &from, &to, &held) == 4 && whose == player && frame >= from && frame <= to)
      keys |= held;
  return keys;
}

int main(int argc, char **argv) {
  if (argc < 4) return 2;
  players = atoi(argv[2]);
  int frames = atoi(argv[3]), keyed_frame[MAX_GBAS] = { -1, -1, -1, -1 };

  static struct mLogger logger = { .log = on_log };
  mLogSetDefaultLogger(&logger);
  static struct GBASIOLockstep cable;
  mLockstepInit(&cable.d);
  GBASIOLockstepInit(&cable);
  cable.d.wait = on_wait;
  cable.d.signal = on_signal;
  cable.d.addCycles = on_add_cycles;
  cable.d.useCycles = on_use_cycles;
  cable.d.unusedCycles = on_unused_cycles;
  cable.d.unload = on_unload;

  for (struct console *each = consoles; each < consoles + players; each++) {
    struct mCore *core = each->core = mCoreFind(argv[1]);
    if (!core || !core->init(core)) return 2;
    mCoreInitConfig(core, NULL);
    core->setVideoBuffer(core, each->screen, WIDTH);
    if (!mCoreLoadFile(core, argv[1])) return 2;
    core->reset(core);
    GBASIOLockstepNodeCreate(&each->node);
    GBASIOLockstepAttachNode(&cable, &each->node);
    GBASIOSetDriver(&((struct GBA *)core->board)->sio, &each->node.d, SIO_MULTI);
  }

  while ((int)consoles[0].core->frameCounter(consoles[0].core) < frames) {
    bool any_ran = false;
    for (running = 0; running < players; running++) {
      struct mCore *core = consoles[running].core;
      int32_t lead = mTimingCurrentTime(core->timing) - mTimingCurrentTime(consoles[0].core->timing);
      // The driver holds a console back only once that is in multiplayer mode.
      bool is_free = ((struct GBA *)core->board)->sio.mode != SIO_MULTI;
      if (consoles[running].sleeps || (is_free && lead > 0)) continue;
      int frame = core->frameCounter(core);
      if (frame != keyed_frame[running]) core->setKeys(core, keys_of(running, frame, argc - 4, argv + 4));
      keyed_frame[running] = frame;
      core->runLoop(core);
      any_ran = true;
    }
    if (!any_ran) {
      fprintf(stderr, "every console is asleep\n");
      return 1;
    }
  }
  return 0;
}
