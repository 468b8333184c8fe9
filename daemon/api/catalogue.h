/* The models' tables as JSON. */
#pragma once

#include "base/json.h"

cJSON *catalogue_describe(void);
