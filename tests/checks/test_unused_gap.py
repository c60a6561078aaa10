

def test_a_lock_with_no_gap_of_its_own():
    expect_findings("""
        s ---> p // g.
        p ---> g, q.
        q ---> [a] // [].
    """)
