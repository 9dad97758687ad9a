import { define } from './units.ts';

define('metres');
define('inches', 0.0254, 'metres');
define('feet', 12, 'inches');
