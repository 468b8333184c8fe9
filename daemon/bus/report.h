/* What a bus writes to the log. */
#pragma once

#include "base/log.h"
#include "bus/queue.h"

/* An empty fault means that it is online. */
void report_fault(const struct bus_config *bus, const char *fault, struct limiter *limiter);
/* For the frame that the queue's meter has just counted. Only a verbose log has it. */
void report_frame(const struct bus_config *bus, const struct queue *queue,
		  const struct frame *frame);
