- name: wrong password
  code: 101
  meaning: The password is not that of the account.
- name: locked
  code: 102
  meaning: There were too many attempts to sign in.
