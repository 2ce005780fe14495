"""A local server and its page. The page draws what it is sent; the physics is the assessment's."""
