// A worker starts here. This file is JavaScript so that its address, which bundlers must find
// spelt out in spawn.ts, is the same in the source and in the compiled package.

import { serve } from "./serve.ts";

serve();
