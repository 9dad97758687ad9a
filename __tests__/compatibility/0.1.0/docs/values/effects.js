import { paste } from 'idents.macro';
paste(next(), (id) => {
  log(id, id);
});
