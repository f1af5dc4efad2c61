// wasm2c changed the names that it generates after wabt 1.0.32. The Makefile tells which ones schema.h has.

#include "schema.h"

#ifdef Z_NAMES
typedef Z_schema_instance_t instance_t;
#define INSTANTIATE(instance) (Z_schema_init_module(), Z_schema_instantiate(instance))
#define FREE Z_schema_free
#define EXPORT(name) Z_schemaZ_##name
#else
typedef w2c_schema instance_t;
#define INSTANTIATE wasm2c_schema_instantiate
#define FREE wasm2c_schema_free
#define EXPORT(name) w2c_schema_##name
#endif
