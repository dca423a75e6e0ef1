# A payment is approved by someone other than the person who created it. The people are fictional.
format: 1
attributes:
  object:
    createdBy: string
objectTypes:
  payment: { operations: [create, edit, approve] }
users: [{ id: max }, { id: cho }, { id: bo }]
staticRoles:
  maker:
    members: [max, bo]
    permissions: { payment: [create, edit] }
  checker:
    members: [cho, bo]
    permissions: { payment: [approve] }
objectRoles:
  own-payment:
    staticRoles: [maker]
    rule: object.createdBy == user.id
    permissions: { payment: [edit] }
  someone-elses-payment:
    staticRoles: [checker]
    rule: object.createdBy != user.id
    permissions: { payment: [approve] }

tests:
  - name: a checker approves a maker's payment
    user: cho
    operation: approve
    object: &byMax { type: payment, id: p-1, attributes: { createdBy: max } }
    expect: allow
  - name: a maker cannot approve
    user: max
    operation: approve
    object: &byBo { type: payment, id: p-2, attributes: { createdBy: bo } }
    expect: deny
    reason: no_static_role
  - name: Bo has both roles, and creates payments
    user: bo
    operation: create
    object: { type: payment, id: new }
    activeRoles: [maker]
    expect: allow
  - name: Bo approves someone else's payment
    user: bo
    operation: approve
    object: *byMax
    activeRoles: [checker]
    expect: allow
  - name: Bo cannot approve his own payment, even in a session as checker alone
    user: bo
    operation: approve
    object: *byBo
    activeRoles: [checker]
    expect: deny
    reason: no_object_role
  - name: Bo cannot edit a payment that he could approve
    user: bo
    operation: edit
    object: *byMax
    activeRoles: [maker]
    expect: deny
    reason: no_object_role
  - name: nobody approves a payment whose maker is not given
    user: cho
    operation: approve
    object: { type: payment, id: p-3 }
    expect: deny
    reason: no_object_role
