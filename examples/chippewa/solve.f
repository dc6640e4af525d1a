C     HOW FAST IS THIS 6600? IT SOLVES N EQUATIONS BY GAUSSIAN
C     ELIMINATION, AND TIMES ITSELF. THE TRUE ANSWER IS ALL ONES.
C
      COMMON A(100, 101)
      PRINT 10
   10 FORMAT (1H1, 9HEQUATIONS, 3X, 7HSECONDS, 4X, 6HMFLOPS, 3X,
     +        11HWORST ERROR /)
      DO 30 N = 25, 100, 25
         CALL SETUP(N)
         CALL SECOND(START)
         CALL SOLVE(N)
         CALL SECOND(FINISH)
         TIME = FINISH - START
         SPEED = FLOAT(2 * N**3 / 3 + 2 * N**2) / TIME / 1.E6
         WORST = 0.
         DO 20 I = 1, N
   20       WORST = AMAX1(WORST, ABS(A(I, N+1) - 1.))
   30    PRINT 40, N, TIME, SPEED, WORST
   40 FORMAT (I10, 2F10.3, 1PE14.1)
      END
C
C     RANDOM COEFFICIENTS, WITH THE SUM OF EACH ROW IN COLUMN N+1.
      SUBROUTINE SETUP(N)
      COMMON A(100, 101)
      DO 10 I = 1, N
         A(I, N+1) = 0.
         DO 10 J = 1, N
            A(I, J) = RANF(0.) - 0.5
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
