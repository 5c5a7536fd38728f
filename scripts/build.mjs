import { build } from './compile.mjs';
import { ensurePackages } from './install.mjs';

ensurePackages();
build({ strict: true });
