import { board, range } from 'idents.macro';

board.export(range('A', 'H'), range(1, 8));
