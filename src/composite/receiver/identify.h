/* Detects a field's colour standard from its bursts. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* `lines` starts at the field's first line. Returns NULL if the bursts are weak or ambiguous. */
const SlStandard *sl_identify (const SlScan *scan, const SlSamples *samples, const SlLine *lines);
