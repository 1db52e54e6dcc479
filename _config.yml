title: Risk Theory, by Computation
