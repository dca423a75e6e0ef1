# The policy of the example notes application. Its people are fictional.
format: 1
attributes:
  user:
    team: { type: string, values: [design, support] }
  object:
    author: { type: string, description: The id of the user who wrote the note. }
    team: { type: string, values: [design, support], description: "The team that the note is shared with, if any." }
objectTypes:
  note: { operations: [read, create, delete], guarded: { object: [read, create, delete] } }
users:
  - { id: ada, attributes: { team: design } }
  - { id: ben, attributes: { team: design } }
  - { id: cyd }
  - { id: dee, attributes: { team: support } }
  - { id: eli }
staticRoles:
  writer: { members: [ada, ben, dee], permissions: { note: [read, create, delete] } }
  auditor: { members: [eli], permissions: { note: [read] } }
objectRoles:
  own-note: { everyone: true, rule: object.author == user.id, permissions: { note: [read, delete] } }
  team-note: { everyone: true, rule: object.team == user.team, permissions: { note: [read] } }
  any-note: { staticRoles: [auditor], permissions: { note: [read] } }
  new-note:
    description: A note is private, or shared with its author's own team.
    everyone: true
    rule: '!has(object.team) || object.team == user.team'
    permissions: { note: [create] }
