/* A C program that upgrades its own config at start-up, with Emend's module in QuickJS. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "quickjs.h"

#define CONFIG "shed.toml"
#define UNDO ".shed.toml.emend-undo"

/* qjsc makes these from upgrade.js. */
extern const uint8_t upgrade_bytecode[];
extern const uint32_t upgrade_bytecode_size;

/* The process is short and ends on any error, so values are left for its end to free. */
static JSContext *js;

static void fail(const char *what, const char *why) {
  fprintf(stderr, "shed: %s: %s\n", what, why);
  exit(1);
}

static JSValue field(JSValue object, const char *name) { return JS_GetPropertyStr(js, object, name); }

static JSValue checked(JSValue value) {
  if (JS_IsException(value)) fail("QuickJS", JS_ToCString(js, JS_GetException(js)));
  return value;
}

/* Calls a function of `emend`, and runs the engine's jobs until its promise is settled. */
static JSValue call(const char *name, int count, JSValue *arguments) {
  JSValue emend = field(JS_GetGlobalObject(js), "emend");
  JSValue promise = checked(JS_Call(js, field(emend, name), emend, count, arguments));
  JSContext *job;
  while (JS_ExecutePendingJob(JS_GetRuntime(js), &job) > 0) continue;
  JSValue result = JS_PromiseResult(js, promise);
  if (JS_PromiseState(js, promise) != JS_PROMISE_FULFILLED) {
    fail(JS_ToCString(js, field(result, "code")), JS_ToCString(js, field(result, "message")));
  }
  return result;
}

static JSValue read_text(const char *path) {
  struct stat status;
  FILE *file = fopen(path, "rb");
  if (!file || fstat(fileno(file), &status)) fail(path, strerror(errno));
  size_t size = status.st_size, length;
  char *bytes = malloc(size + 1);
  if (!bytes || fread(bytes, 1, size, file) != size) fail(path, "cannot be read");
  fclose(file);
  JSValue text = checked(JS_NewStringLen(js, bytes, size));
  /* QuickJS replaces what is not UTF-8, and saving that text would lose it. */
  const char *again = JS_ToCStringLen(js, &length, text);
  if (length != size || memcmp(again, bytes, size)) fail(path, "is not UTF-8");
  return text;
}

/* Through a rename, so that a crash leaves the old file or the new one. It is as private as the config. */
static void write_text(const char *path, JSValue text) {
  char temporary[] = ".shed-XXXXXX";
  struct stat config;
  size_t size;
  const char *bytes = JS_ToCStringLen(js, &size, text);
  int fd = mkstemp(temporary);
  if (fd < 0 || stat(CONFIG, &config) || fchmod(fd, config.st_mode) || write(fd, bytes, size) != (ssize_t)size ||
      fsync(fd) || close(fd) || rename(temporary, path)) {
    fail(path, strerror(errno));
  }
}

static void report(JSValue result) {
  JSValue warnings = field(result, "warnings"), warning;
  fputs(JS_ToCString(js, field(result, "diff")), stdout);
  for (uint32_t i = 0; !JS_IsUndefined(warning = JS_GetPropertyUint32(js, warnings, i)); i++) {
    fprintf(stderr, "warning: %s\n", JS_ToCString(js, warning));
  }
}

static void upgrade(void) {
  JSValue text = read_text(CONFIG);
  JSValue result = call("upgrade", 1, &text);
  if (!JS_ToBool(js, field(result, "changed"))) return;
  /* The record goes first: it holds the old text, and so is the backup too. */
  write_text(UNDO, field(result, "undo"));
  write_text(CONFIG, field(result, "text"));
  report(result);
}

static void roll_back(void) {
  JSValue arguments[] = {read_text(CONFIG), read_text(UNDO)};
  JSValue result = call("rollback", 2, arguments);
  write_text(CONFIG, field(result, "text"));
  remove(UNDO);
  report(result);
}

int main(int argc, char **argv) {
  js = JS_NewContext(JS_NewRuntime());
  JSValue module = checked(JS_ReadObject(js, upgrade_bytecode, upgrade_bytecode_size, JS_READ_OBJ_BYTECODE));
  checked(JS_EvalFunction(js, module));

  if (argc > 1 && !strcmp(argv[1], "--rollback")) {
    roll_back();
    return 0;
  }
  upgrade();
  /* Here a real program reads the file with its own TOML parser. */
  puts(CONFIG " is up to date");
  return 0;
}
