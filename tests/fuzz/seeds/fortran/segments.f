      PROGRAM P(OUTPUT)
      COMMON I
      CALL CHAIN(S)
      END
~      SEGMENT S(OUTPUT)
      I=IABS(J(1))
      CALL A(I)
      END
      INTEGER FUNCTION J(K)
      J=K
      RETURN
      END
      ASCENTF SUBROUTINE A(I)
 EXIT     PS
          RJ =XJ
          EQ EXIT
          END
