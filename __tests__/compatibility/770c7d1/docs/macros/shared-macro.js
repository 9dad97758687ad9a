import 'idents.macro';
import { getters } from './getters.js';

getters.export(['id']);
