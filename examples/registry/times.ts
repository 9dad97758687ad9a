import { define } from './units.ts';

define('seconds');
define('hours', 3600, 'seconds');
define('days', 24, 'hours');
