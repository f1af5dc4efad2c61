// Validates standard input against a standalone module that wasm2c has turned into C.
// Exits with 0 if it is valid, 1 with the report on standard output if it is not, and 2 if it could not run.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "names.h"

enum { WITH_REPORT = 1, VALID = 0, INVALID = 1, FILLED = 2 };

static void fail(const char *why) {
  fprintf(stderr, "validate: %s\n", why);
  exit(2);
}

static char *read_all(size_t *length) {
  char *text = NULL;
  *length = 0;
  for (size_t room = 4096; !feof(stdin); room *= 2) {
    text = realloc(text, room);
    if (text == NULL) fail("out of memory");
    *length += fread(text + *length, 1, room - *length, stdin);
    if (ferror(stdin)) fail("cannot read the input");
    if (*length > INT32_MAX) fail("the input is too long");
  }
  return text;
}

int main(void) {
  size_t length;
  char *document = read_all(&length);

  instance_t schema;
  wasm_rt_init();
  INSTANTIATE(&schema);
  if (EXPORT(abi_version)(&schema) != 1) fail("unknown ABI version");

  // Any call may move the memory, so its address is asked for each time. Without room, validate reports the limit.
  u32 input = EXPORT(reserve)(&schema, length);
  if (input != 0) memcpy(EXPORT(memory)(&schema)->data + input, document, length);
  u32 status = EXPORT(validate)(&schema, 0, length, WITH_REPORT);
  if (status > FILLED) fail("the module gave no verdict");

  if (status != VALID) {
    u32 output = EXPORT(output_address)(&schema), size = EXPORT(output_length)(&schema);
    fwrite(EXPORT(memory)(&schema)->data + output, 1, size, stdout);
    putchar('\n');
  }

  FREE(&schema);
  wasm_rt_free();
  free(document);
  return status == INVALID;
}
