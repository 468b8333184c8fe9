#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

void error_set(struct error *error, enum error_kind kind, const void *node, bool at_key,
	       const char *format, ...)
{
	va_list arguments;

	if (error->kind)
		return;
	error->kind = kind;
	error->node = node;
	error->at_key = at_key;
	va_start(arguments, format);
	vsnprintf(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	text_make_printable(error->message);
}
