// Each use of the macro gets a variable of its own, with a name that can clash with no other.
import { defineMacro, gensym } from 'idents.macro';

const counter = defineMacro((name: string) => {
  const count = gensym('count');
  let $count$ = 0;

  function next$Name$(): string {
    return `${name} ${++$count$} (kept in ${count})`;
  }
});

counter.export('ticket');
counter.export('invoice');

nextTicket();
console.log(nextTicket());
console.log(nextInvoice());
