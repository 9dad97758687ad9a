select * from users where id = ?
