// A class with getters and setters, from a type.
import { makeStructAndGetters } from 'idents.macro';

interface BookFields {
  readonly isbn: string;
  /** The title on the cover. */
  title: string;
  pageCount?: number;
}

makeStructAndGetters.export<BookFields>('Book', { setters: true });

const book = new Book({ isbn: '0-00-000000-0', title: 'Draft' });
book.setTitle('Names');
book.setPageCount(64);
console.log(`${book.getTitle()} (${book.getIsbn()}) has ${book.getPageCount()} pages`);
