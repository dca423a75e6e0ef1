# The policy of the example notes application. Its people are fictional.
format: 1
attributes:
  object:
    author: string
objectTypes:
  note: { operations: [read, delete] }
users: [{ id: ada }, { id: ben }, { id: cyd }]
staticRoles:
  writer: { members: [ada, ben], permissions: { note: [read, delete] } }
objectRoles:
  own-note: { everyone: true, rule: object.author == user.id, permissions: { note: [delete] } }
