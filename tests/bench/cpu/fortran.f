C     SOLVES 100 EQUATIONS WHOSE ANSWER IS ALL ONES, AGAIN AND AGAIN.
      PROGRAM KERNEL
      COMMON A(100, 101)
      INTEGER PASSES, PASS
      PASSES = 3
      N = 100
      DO 10 PASS = 1, PASSES
         CALL SETUP(N)
         CALL SOLVE(N)
         DO 10 I = 1, N
   10       IF (ABS(A(I, N+1) - 1.) .GT. 1.E-8) CALL WRONG
      END
C
C     THE SAME SCATTERED COEFFICIENTS EACH TIME, AND EACH ROW'S SUM.
      SUBROUTINE SETUP(N)
      COMMON A(100, 101)
      K = 1
      DO 10 I = 1, N
         A(I, N+1) = 0.
         DO 10 J = 1, N
            K = MOD(75 * K, 65537)
            A(I, J) = FLOAT(K) / 65537. - 0.5
   10       A(I, N+1) = A(I, N+1) + A(I, J)
      RETURN
      END
C
C     LEAVES THE SOLUTION IN COLUMN N+1.
      SUBROUTINE SOLVE(N)
      COMMON A(100, 101)
      LAST = N + 1
      DO 40 K = 1, N
         M = K
         DO 10 I = K, N
   10       IF (ABS(A(I, K)) .GT. ABS(A(M, K))) M = I
         PIVOT = A(M, K)
         A(M, K) = A(K, K)
         NEXT = K + 1
         DO 30 J = NEXT, LAST
            T = A(M, J) / PIVOT
            A(M, J) = A(K, J)
            A(K, J) = T
            IF (K .EQ. N) GO TO 30
            DO 20 I = NEXT, N
   20          A(I, J) = A(I, J) - T * A(I, K)
   30    CONTINUE
   40 CONTINUE
      DO 50 L = 2, N
         K = N + 2 - L
         T = A(K, LAST)
         M = K - 1
         DO 50 I = 1, M
   50       A(I, LAST) = A(I, LAST) - T * A(I, K)
      RETURN
      END
          IDENT  WRONG
          ENTRY  WRONG
 WRONG    PS
          SA1    =0LABT
          BX6    X1
          SA6    1
          EQ     *
          END
