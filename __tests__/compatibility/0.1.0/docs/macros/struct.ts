import { makeStructAndGetters } from 'idents.macro';
makeStructAndGetters.export<{ readonly id: number }>('Ticket');
