import { each, paste } from 'idents.macro';

paste.export('Colour', (name) => {
  enum $name$ {
    $Member$ = each(['red', 'green'], (member) => member),
  }
});
