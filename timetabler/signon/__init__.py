"""Single sign-on by OpenID Connect, for staff and for students."""
